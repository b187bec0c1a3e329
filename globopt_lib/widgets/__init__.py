"""All that talks to a browser: the panel, its picture, and their scripts. No optimization is here."""

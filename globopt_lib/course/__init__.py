"""The notebooks as a course: copying them out of the package, serving them, and exporting them."""

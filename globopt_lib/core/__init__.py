"""What every solver shares: the oracle, the box, the result and the argument checks."""

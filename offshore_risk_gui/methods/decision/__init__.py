"""Decision analysis: rolling back trees, and the risk of a policy."""

"""Systems of failure modes, updating on observations, and the service life. `extension` is the way in."""

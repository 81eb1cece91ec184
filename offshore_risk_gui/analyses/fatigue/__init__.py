"""What the fatigue kinds share: the S-N curve, its checks, and how it and the design check are reported."""

"""The few words that all layers share."""

"""Decision trees from the JSON files of SilverDecisions."""

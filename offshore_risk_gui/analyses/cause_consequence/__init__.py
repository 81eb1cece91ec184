"""Cause-consequence charts: event trees that are drawn as YES/NO boxes."""

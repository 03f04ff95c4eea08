"""Measurements that are not tests: speed against peers, and the competition's results."""

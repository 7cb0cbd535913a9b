"""Breakdowns: their incidents, the crews' advices, what a station rules on one, and the help that it sends."""

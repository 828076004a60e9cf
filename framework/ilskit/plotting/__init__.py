"""Figures. They need matplotlib, so only those who draw import `charts`."""

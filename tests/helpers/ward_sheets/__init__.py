"""Seeded, invented rosters, drawn as wards in ten countries keep them.

The habits and words are a model's picture of such sheets. They share no table with the reader.
"""

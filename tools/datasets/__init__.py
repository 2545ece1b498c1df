"""Converters from public sources to the benchmarks' schedules."""

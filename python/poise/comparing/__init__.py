"""`poise compare`: runs the combinations of some settings, and sets their results side by side."""

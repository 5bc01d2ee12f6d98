"""Pictures. matplotlib and plotly are imported when one is drawn."""

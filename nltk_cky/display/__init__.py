"""Charts and forests as text, HTML, SVG and LaTeX. Imported on first use."""

"""How each format sets a document: text, Markdown, CSV, HTML and LaTeX."""

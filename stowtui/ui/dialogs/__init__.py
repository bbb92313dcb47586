"""What opens over a page and gives an answer: texts, menus and prompts."""

"""Reading mortality tables.

`sources` turns a file or a DataFrame into `sheets` of text, with `text` for CSV and `pasted` for text from a PDF.
`layout` finds the columns of numbers, and `spans` and `words` say what their headings mean. `reader` chooses one,
`column` reads it, and `evidence` refuses it unless it looks like yearly mortality.
"""

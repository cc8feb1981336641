"""A document as PDF/A-3b.

Layout costs time and memory by the page, so a document is cut into parts that are laid out side by side in other
processes. What depends on the whole is then drawn on one frame: page numbers, references to pages, bookmarks and
metadata. Each part's pages are set into that frame.

| Module | Job |
|---|---|
| `printing` | Cuts a document into parts and puts it together again |
| `layout` | Calls WeasyPrint |
| `frame` | Draws the frame, and sets pages into it |
| `workers` | Runs the processes |

Nothing is imported here, because each worker would have to load it.
"""

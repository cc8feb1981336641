"""Shows what the ledger holds, as HTML, signed PDF, workbooks and drawings. Nothing here judges a record.

`checker.issuing` gathers the evidence, and numbers, signs and logs each report. Here:

    design_basis  Reads a device's scenarios, areas and losses from its logged result.
    calculation   One model of a sheet, for the PDF, the HTML, `explain` and the service.
    document      The chapters. `document.kinds` lists those of each report.
    templates     Jinja templates and style sheets. Text is escaped, and the macros use no inline styles.
    pdf           Lays a document out in parts, in several processes, and numbers them as one. It fetches nothing.
"""

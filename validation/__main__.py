from validation.page import PAGE, page

PAGE.write_text(page(), encoding="utf-8")
print(f"Wrote {PAGE.name}")

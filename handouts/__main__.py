"""Write the student notebooks and the PDF, from a book that has been built."""

from pathlib import Path

from handouts import chromium, notebooks, pdf

ROOT = Path(__file__).parents[1]
OUTPUT = ROOT / "_build" / "handouts"

notebooks.write(ROOT / "book", OUTPUT)
print(f"The student notebooks are in {OUTPUT}.")
with chromium.launched() as browser:
    pdf.write(browser, ROOT / "_build" / "html" / "book", OUTPUT / "ruin-theory.pdf")
print("So is ruin-theory.pdf.")

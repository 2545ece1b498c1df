"""Small files that stand for huge ones are refused in little memory, and tightly packed schedules are read."""

import gzip
import io
import os
import random
import resource
import zipfile

from harness import EXAMPLE, CommandTest, command, run

MEGABYTE = 1 << 20
MEMORY = 500 * MEGABYTE
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def limit_memory():
    # A sanitizer reserves far more for itself.
    if not {"ASAN_OPTIONS", "TSAN_OPTIONS"} & os.environ.keys():
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))


def workbook(rows, after_rows="", sheets=1):
    def links(kind, target):
        return f'<Relationships><Relationship Id="a" Type="{RELATIONS}/{kind}" Target="{target}"/></Relationships>'

    listed = '<sheet name="Legs" id="a"/>' * sheets
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("_rels/.rels", links("officeDocument", "book.xml"))
        archive.writestr("_rels/book.xml.rels", links("worksheet", "legs.xml"))
        archive.writestr("book.xml", f"<workbook><sheets>{listed}</sheets></workbook>")
        archive.writestr("legs.xml", f"<worksheet><sheetData>{rows}</sheetData>{after_rows}</worksheet>")
    return content.getvalue()


def text_cell(text):
    return f'<c t="inlineStr"><is><t>{text}</t></is></c>'


class PackedInput(CommandTest):
    def convert(self, content):
        (self.scratch / "flights").write_bytes(content)
        words = ["convert", self.scratch / "flights", "--bases", "HUB1", "--out", self.scratch / "out", "--overwrite"]
        return run(command(*words), preexec_fn=limit_memory)

    def assert_refused(self, content, message):
        result = self.convert(content)
        self.assertEqual(result.returncode, 2, result.stderr)
        self.assertIn(f"flights: {message}", result.stderr)

    def test_gzip_files_that_stand_for_far_more(self):
        noise = random.Random(1).randbytes(MEGABYTE // 400).hex().encode()
        for name, piece, count in [
            ("under the limit of one file", noise + b"x" * MEGABYTE, 900),
            ("blank lines", noise + b"\n" * MEGABYTE, 20),
            ("old line ends", noise + b"\r" * MEGABYTE, 20),
            ("three times as long in UTF-8", noise + b"\x80" * MEGABYTE, 40),
        ]:
            with self.subTest(name):
                self.assert_refused(gzip.compress(piece) * count, "unpacks to far more than any table would")

    def test_plans_and_proofs_that_stand_for_far_more(self):
        file = self.scratch / "packed"
        file.write_bytes(gzip.compress(b"[") + gzip.compress(b"0," * MEGABYTE) * 30)
        for name in ["check", "verify"]:
            result = run(command(name, EXAMPLE, file), preexec_fn=limit_memory)
            self.assertEqual(result.returncode, 2, result.stderr)
            self.assertIn("packed: unpacks to far more", result.stderr)

    def test_workbooks_that_stand_for_far_more(self):
        merges = '<mergeCell ref="A1:A2"/>' * 500
        long_cell = f"<row>{text_cell('x' * MEGABYTE)}</row>"
        for name, content in [
            ("empty elements", workbook("<a/>" * 10_000_000)),
            ("attributes", workbook("<row" + ' a=""' * 10_000_000 + "/>")),
            ("far cells", workbook('<row><c r="XFD1"><v>1</v></c></row>' * 10_000)),
            ("one merge many times", workbook(long_cell, f"<mergeCells>{merges}</mergeCells>")),
            ("one sheet many times", workbook("", sheets=10_000)),
        ]:
            with self.subTest(name):
                self.assert_refused(content, "unpacks to more than the limit of 400 MB of memory")

    def test_tightly_packed_schedules_are_read(self):
        lines = (EXAMPLE / "flights.csv").read_text().splitlines()
        padded = "".join(line + " " * 50_000 + "\r\n" for line in lines)
        rows = "".join(f"<row>{''.join(map(text_cell, line.split(',')))}</row>" for line in lines)
        styled_rows = ("<row>" + '<c s="1"/>' * 10 + "</row>") * 50_000
        for content in [gzip.compress(padded.encode("utf-16")), workbook(rows + styled_rows)]:
            result = self.convert(content)
            self.assertIn("300 legs", result.stdout, result.stderr)

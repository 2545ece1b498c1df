"""Small schedules in the forms in which people export them, and what `convert` makes of them."""

import csv
import io
import zipfile
from datetime import datetime, timezone

from harness import CommandTest, crewpair

ZONES = "airport,time_zone\nLIS,Europe/Lisbon\nATH,Europe/Athens\n"
DATED = "flight,date,from,to,std,sta\n"
# Monday and Wednesday, in UTC.
ROUND_TRIPS = [
    f"{route} 2027-02-0{day}T{leaves} 2027-02-0{day}T{arrives}"
    for route, leaves, arrives in [("ATH LIS", "12:00", "16:15"), ("LIS ATH", "06:00", "10:00")]
    for day in (1, 3)
]
MONDAY = ROUND_TRIPS[::2]
NAMESPACE = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def legs_in(folder, ridden=True):
    def in_utc(text):
        return datetime.fromisoformat(text.replace("Z", "+00:00")).astimezone(timezone.utc).strftime("%Y-%m-%dT%H:%M")

    rows = csv.DictReader((folder / "flights.csv").read_text().splitlines())
    rows = [row for row in rows if ridden or row.get("deadhead_only") != "1"]
    return sorted(f"{r['origin']} {r['destination']} {in_utc(r['departure'])} {in_utc(r['arrival'])}" for r in rows)


def workbook_parts(sheets, counts_from_1904=False, after_rows=""):
    """A cell is a text, or a number with a style: 1 for a date, 2 for a time, and 3 for both."""
    texts = []

    def cell(value):
        if isinstance(value, str):
            texts.append(f"<si><r><t>{value[:1]}</t></r><r><t>{value[1:]}</t></r></si>")
            return f'<c t="s"><v>{len(texts) - 1}</v></c>'
        return f'<c s="{value[1]}"><v>{value[0]}</v></c>'

    def link(name, kind, target):
        return f'<Relationship Id="{name}" Type="{LINKS}/{kind}" Target="{target}"/>'

    parts = {"_rels/.rels": f"<Relationships>{link('a', 'officeDocument', 'xl/workbook.xml')}</Relationships>"}
    links = link("t", "sharedStrings", "texts.xml") + link("s", "styles", "/xl/styles.xml")
    listed = ""
    for name, rows in sheets.items():
        data = "".join(f"<row>{''.join(map(cell, row))}</row>" for row in rows)
        parts[f"xl/{name}.xml"] = f"<worksheet {NAMESPACE}><sheetData>{data}</sheetData>{after_rows}</worksheet>"
        links += link(name, "worksheet", f"{name}.xml")
        listed += f'<sheet name="{name}" r:id="{name}"/>'
    epoch = f'<workbookPr date1904="{int(counts_from_1904)}"/>'
    styles = "".join(f'<xf numFmtId="{number}"/>' for number in (0, 14, 20, 164))
    own = '<numFmts><numFmt numFmtId="164" formatCode="[$-409]d\\-mmm\\ h:mm"/></numFmts>'
    return {
        **parts,
        "xl/workbook.xml": f'<workbook {NAMESPACE} xmlns:r="{LINKS}">{epoch}<sheets>{listed}</sheets></workbook>',
        "xl/_rels/workbook.xml.rels": f"<Relationships>{links}</Relationships>",
        "xl/texts.xml": f"<sst {NAMESPACE}>{''.join(texts)}</sst>",
        "xl/styles.xml": f"<styleSheet {NAMESPACE}>{own}<cellXfs>{styles}</cellXfs></styleSheet>",
    }


def packed(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return content.getvalue()


def monday_rows(day=46419):
    return [
        ["Flight", "Date", "From", "To", "STD", "STA"],
        [(1, 0), (day, 1), "LIS", "ATH", (0.25, 2), (0.41666666666666663, 2)],
        [(2, 0), (day, 1), "ATH", "LIS", (0.5, 2), (day + 0.6770833333, 3)],
    ]


def ssim_leg(flight, route, times, marks=None, period="01FEB2701FEB271      ", service="J"):
    record = (
        f"3 XX {flight:>4}0101{service}{period} {route[:3]}{times[:4] * 2}+0000  {route[3:]}{times[4:] * 2}+0000  320"
    )
    record = record.ljust(200)
    for column, text in (marks or {}).items():
        record = record[: column - 1] + text + record[column - 1 + len(text) :]
    return record + "\n"


def ssim(*legs, trailer="5 XX\n"):
    return "1AIRLINE STANDARD SCHEDULE DATA SET\n2UXX          01FEB2728FEB27\n" + "".join(legs) + trailer


class ExportTest(CommandTest):
    def convert(self, content, *options, zones=None):
        file = self.scratch / "export"
        file.write_bytes(content if isinstance(content, bytes) else content.encode())
        if zones:
            (self.scratch / "zones").write_text(zones)
            options = (*options, "--airports", self.scratch / "zones")
        return crewpair("convert", file, "--bases", "LIS", "--out", self.scratch / "out", "--overwrite", *options)

    def expect(self, legs, content, *options, zones=None):
        """Returns all that it said."""
        result = self.convert(content, *options, zones=zones)
        self.assertEqual(result.returncode, 0, f"{content}\n{result.stderr}")
        self.assertEqual(legs_in(self.scratch / "out"), legs, content)
        return result.stdout + result.stderr

    def refuse(self, cause, content, *options, zones=None):
        result = self.convert(content, *options, zones=zones)
        self.assertEqual(result.returncode, 2, content)
        self.assertIn(cause, result.stderr)

<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>
<row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" t="s"><v>1</v></c></row>
<row r="2"><c r="A2" t="inlineStr"><is><t>Leeks</t></is></c><c r="B2"><f>2*6.25</f><v>12.5</v></c><c r="C2" s="3"/><c r="D2" t="b"><v>1</v></c></row>
</sheetData></worksheet>

<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<sst xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><si><t>Crop</t></si><si><r><t xml:space="preserve">Yield </t></r><r><rPr><i/></rPr><t>(kg)</t></r></si></sst>

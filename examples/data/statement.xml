<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.02">
  <BkToCstmrStmt>
    <Stmt>
      <Acct><Id><IBAN>XX00TEST0000000001</IBAN></Id></Acct>
      <Ntry>
        <Amt Ccy="EUR">12.50</Amt>
        <CdtDbtInd>DBIT</CdtDbtInd>
        <BookgDt><Dt>2031-07-04+02:00</Dt></BookgDt>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">90071992547409.93</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
      </Ntry>
    </Stmt>
    <Stmt>
      <Acct><Id><IBAN>XX00TEST0000000002</IBAN></Id></Acct>
      <Ntry>
        <Amt Ccy="CHF">0.10</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
      </Ntry>
    </Stmt>
  </BkToCstmrStmt>
</Document>

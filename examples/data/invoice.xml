<?xml version="1.0" encoding="UTF-8"?>
<Invoice xmlns="urn:oasis:names:specification:ubl:schema:xsd:Invoice-2"
         xmlns:a="urn:oasis:names:specification:ubl:schema:xsd:CommonAggregateComponents-2"
         xmlns:b="urn:oasis:names:specification:ubl:schema:xsd:CommonBasicComponents-2">
  <b:ID>2024-031</b:ID>
  <b:IssueDate>2024-03-18</b:IssueDate>
  <a:AccountingSupplierParty><a:Party><a:PartyName><b:Name>Seeds &amp; Sets</b:Name></a:PartyName></a:Party></a:AccountingSupplierParty>
  <a:AccountingCustomerParty><a:Party><a:PartyName><b:Name>Plot 12</b:Name></a:PartyName></a:Party></a:AccountingCustomerParty>
  <a:LegalMonetaryTotal>
    <b:LineExtensionAmount currencyID="EUR">19.40</b:LineExtensionAmount>
  </a:LegalMonetaryTotal>
  <a:InvoiceLine>
    <b:ID>1</b:ID>
    <b:InvoicedQuantity unitCode="KGM">2</b:InvoicedQuantity>
    <b:LineExtensionAmount currencyID="EUR">7.40</b:LineExtensionAmount>
    <a:Item><b:Name>Onion sets</b:Name></a:Item>
    <a:Price><b:PriceAmount currencyID="EUR">3.70</b:PriceAmount></a:Price>
  </a:InvoiceLine>
  <a:InvoiceLine>
    <b:ID>2</b:ID>
    <b:InvoicedQuantity>1</b:InvoicedQuantity>
    <b:LineExtensionAmount currencyID="EUR">12.00</b:LineExtensionAmount>
    <a:Item><b:Name>Dibber</b:Name></a:Item>
    <a:Price><b:PriceAmount currencyID="EUR">12.00</b:PriceAmount></a:Price>
  </a:InvoiceLine>
</Invoice>

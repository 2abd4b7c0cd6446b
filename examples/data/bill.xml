<Invoice xmlns="urn:example:billing">
  <ID>A-17</ID>
  <Line><Name>Fennel</Name><Amount>1.10</Amount></Line>
  <Line><Name>Shiso</Name><Amount>2.20</Amount></Line>
  <Total>9999.99</Total>
</Invoice>

<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt2">
  <ns prefix="b" uri="urn:example:billing"/>
  <pattern>
    <rule context="b:Total">
      <let name="sum" value="sum(../b:Line/xs:decimal(b:Amount))"/>
      <assert id="TOTAL" flag="fatal" test="xs:decimal(.) = $sum">
        The total must be <value-of select="format-number($sum, '0.00')"/>, the sum of the lines.
      </assert>
    </rule>
    <rule context="b:Line">
      <assert id="NAME" flag="warning" test="normalize-space(b:Name)">A line should have a name.</assert>
    </rule>
  </pattern>
</schema>

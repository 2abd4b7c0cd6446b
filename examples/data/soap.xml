<S:Envelope xmlns:S="http://schemas.xmlsoap.org/soap/envelope/" xmlns:i="http://www.w3.org/2001/XMLSchema-instance">
  <S:Body>
    <ns2:TrackResponse xmlns:ns2="urn:example:parcels">
      <ns2:parcel>
        <ns2:id>0042</ns2:id>
        <ns2:arrives>2031-07-04T09:15:00+02:00</ns2:arrives>
        <ns2:delivery i:type="ns2:Locker"><ns2:bay>7</ns2:bay></ns2:delivery>
      </ns2:parcel>
      <parcel xmlns="urn:example:parcels">
        <id>0043</id>
        <arrives i:nil="true"/>
        <delivery i:nil="true"/>
      </parcel>
    </ns2:TrackResponse>
  </S:Body>
</S:Envelope>

<?xml version="1.0" encoding="UTF-8"?>
<!-- A made-up building. The location is named after the file, and jacks.csv refines it. -->
<civicAddress xmlns="urn:ietf:params:xml:ns:pidf:geopriv10:civicAddr" xml:lang="en">
  <country>US</country>
  <A1>OR</A1>
  <A3>Exampleton</A3>
  <RD>Alder</RD>
  <STS>Street</STS>
  <HNO>410</HNO>
  <PC>97000</PC>
  <BLD>Library</BLD>
  <PLC>library</PLC>
</civicAddress>

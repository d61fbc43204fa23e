<locationRequest xmlns="urn:ietf:params:xml:ns:geopriv:held" responseTime="500">
<locationType exact="true">geodetic civic any locationURI</locationType>
<device><ip v="4">192.0.2.57</ip><mac>00-00-5E-00-53-01</mac><uri>sip:7@[2001:db8::7]:5060;a=b</uri><nai>n</nai></device>
<measurements><dhcp-rai><giaddr>::ffff:192.0.2.1</giaddr><circuit>0131</circuit><remote>7377</remote></dhcp-rai></measurements>
</locationRequest>

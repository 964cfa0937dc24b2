<?xml version="1.0" encoding="UTF-8"?>
<order number="1043" status="open">
  <customer>
    <name>Example Estates</name>
    <fax>+44 20 7946 0000</fax>
  </customer>
  <line sku="BEE-0040">
    <quantity>4000</quantity>
  </line>
</order>

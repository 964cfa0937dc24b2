<?xml version="1.0" encoding="UTF-8"?>
<order number="1042" status="paid">
  <customer>
    <name>Example Nurseries</name>
    <email>orders@example.org</email>
  </customer>
  <line sku="HAW-0060">
    <quantity>250</quantity>
    <note>Bare-root hawthorn, 60 cm</note>
  </line>
</order>

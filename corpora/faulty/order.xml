<?xml version="1.0" encoding="UTF-8"?>
<order number="1044" status="payed">
  <customer>
    <name>Example Gardens</name>
    <emial>info@example.org</emial>
  </customer>
  <line sku="YEW-0080">
    <note>Potted yew, 80 cm</note>
  </line>
</order>

<order>
  <line sku="a">1</line>
</order>

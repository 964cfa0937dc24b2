<order>
  <line sku="a">
</order>

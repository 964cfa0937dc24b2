<order>
  <line sku="tea">2</line>
</order>

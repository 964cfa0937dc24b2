<order>
  <line sku="tea">two</line>
</order>

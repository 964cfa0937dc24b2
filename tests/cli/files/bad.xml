<order>
  <line>1</line>
  <lnie sku="b"/>
</order>

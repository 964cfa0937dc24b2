hedge_module(xpath USES base word xml datatype schema validate compare)

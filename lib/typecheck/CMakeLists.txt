hedge_module(typecheck USES base word xml datatype schema ha validate compare)

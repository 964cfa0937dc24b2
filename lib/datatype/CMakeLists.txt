hedge_module(datatype USES base)

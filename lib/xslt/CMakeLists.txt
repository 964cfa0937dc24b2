hedge_module(xslt USES base word xml datatype schema validate compare xpath)

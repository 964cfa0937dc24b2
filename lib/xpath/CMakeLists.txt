hedge_module(xpath USES base)

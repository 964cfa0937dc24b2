hedge_module(word USES base)

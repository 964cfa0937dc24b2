hedge_module(tree USES base word)

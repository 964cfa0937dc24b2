hedge_module(logic USES base word diagram tree INSTALLS compile formula models syntax words)

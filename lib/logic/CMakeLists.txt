hedge_module(logic USES base word diagram INSTALLS compile formula syntax words)

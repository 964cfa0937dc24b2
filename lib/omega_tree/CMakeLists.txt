hedge_module(omega_tree USES base word game diagram tree omega
             INSTALLS automaton emptiness formats iteration marked operations reduction)

hedge_module(omega USES base diagram game word
             INSTALLS acceptance alphabet alternating automaton classify conversion determinize
                      emptiness formats inclusion lazy operations reduction safra weak)

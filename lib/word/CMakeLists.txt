hedge_module(word USES base
             INSTALLS automaton classify derivative dot expression formats identity inclusion lazy
                      monoid operations)

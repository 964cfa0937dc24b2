hedge_module(tree USES base word
             INSTALLS analysis dot expression hedge inclusion operations ranked timbuk top_down
                      transducer tree)

hedge_module(first_order USES base word logic
             INSTALLS ehrenfeucht expression quantifier_free star_free)

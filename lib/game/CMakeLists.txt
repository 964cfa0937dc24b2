hedge_module(game USES base INSTALLS game pgsolver)

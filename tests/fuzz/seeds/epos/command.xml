<epos-print><command>1b40 0a</command><pulse drawer="drawer_2" time="pulse_500"/></epos-print>

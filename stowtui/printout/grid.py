from stowtui.signs import port_letter as port_letter

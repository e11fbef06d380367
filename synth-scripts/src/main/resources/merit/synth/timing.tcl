# Times netlist.v and estimates its power. settings.tcl sets top, activity, open and parts.
source settings.tcl
read_liberty cells.lib
read_liberty srams.lib
read_verilog netlist.v
link_design $top
set_cmd_units -time ns
read_sdc merit.sdc

# The measure is the design's own delay, so nothing outside takes any of the cycle.
foreach port [all_inputs] {
  if {[get_full_name $port] ne "aclk"} { set_input_delay -clock aclk 0 $port }
}
set_output_delay -clock aclk 0 [all_outputs]

# A clock gate's enable must settle before the clock falls, with a margin for the tree behind it.
set delay 0
foreach end [find_timing_paths -path_delay max] {
  set needs [expr {$period - [$end slack] * 1e9}]
  if {[$end is_gated_clock]} { set needs [expr {[$end data_arrival_time] * 1e9 / 0.45}] }
  if {$needs > $delay} {
    set delay $needs
    set ends "[get_full_name [get_property $end startpoint]] [get_full_name [[$end path] pin]]"
  }
}
puts "result path $delay $ends"

create_clock -name aclk -period $delay [get_ports aclk]
report_checks -path_delay max -group_count 20 -fields {capacitance slew} > paths.txt

set_power_activity -global -activity $activity
set corner [sta::cmd_corner]
set cells [sta::leaf_instance_iterator]
while {[$cells has_next]} {
  set cell [$cells next]
  set name [get_full_name $cell]
  foreach {part pattern} $parts {
    if {[regexp $pattern $name]} {
      # OpenSTA lets every clock run in every cycle.
      set share [expr {[string match *_gated $name] ? $open : 1}]
      lappend watts($part) [expr {$share * [lindex [sta::instance_power $cell $corner] 3]}]
      break
    }
  }
}
$cells finish
foreach part [array names watts] { puts "result power $part [tcl::mathop::+ {*}$watts($part)]" }

# Times netlist.v, estimates its power, and writes result.json. settings.tcl sets libraries, top,
# activity, open and parts.
source settings.tcl

proc measure {libraries top activity open parts} {
  foreach library $libraries { read_liberty $library }
  read_liberty srams.lib
  read_verilog netlist.v
  link_design $top
  read_sdc merit.sdc
  set period [get_property [get_clocks aclk] period]

  # The measure is the design's own delay, so nothing outside takes any of the cycle.
  foreach port [all_inputs] {
    if {[get_full_name $port] ne "aclk"} { set_input_delay -clock aclk 0 $port }
  }
  set_output_delay -clock aclk 0 [all_outputs]

  # The enable of an OR gate must settle before the clock falls, with a margin for the tree behind it.
  set delay 0
  foreach end [find_timing_paths -path_delay max] {
    set needs [expr {$period - [$end slack] * 1e9}]
    if {[$end is_gated_clock]} { set needs [expr {[$end data_arrival_time] * 1e9 / 0.45}] }
    if {$needs > $delay} {
      set delay $needs
      set from [get_full_name [get_property $end startpoint]]
      set to [get_full_name [[$end path] pin]]
    }
  }
  if {$delay == 0} { error "no path is timed" }

  # OpenSTA 3 has scenes for corners, and another name for the count of paths.
  set scenes [llength [info commands ::sta::cmd_scene]]
  set corner [expr {$scenes ? [sta::cmd_scene] : [sta::cmd_corner]}]
  set count [expr {$scenes ? "-group_path_count" : "-group_count"}]

  create_clock -name aclk -period $delay [get_ports aclk]
  report_checks -path_delay max $count 20 -fields {capacitance slew} > paths.txt

  set_power_activity -global -activity $activity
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
  set sums [lmap part [array names watts] {
    format {"%s": "%s"} $part [tcl::mathop::+ {*}$watts($part)]
  }]

  set result [open result.json w]
  puts $result [format {{"nanoseconds": %s, "from": "%s", "to": "%s", "watts": {%s}}} \
    $delay [string map {\\ {}} $from] [string map {\\ {}} $to] [join $sums ", "]]
  close $result
}

# OpenSTA would go on after an error, and exit as if all were well.
if {[catch {measure $libraries $top $activity $open $parts} message]} {
  puts "Error: $message"
  exit 1
}

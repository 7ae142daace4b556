<?xml version="1.0"?>
<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
  "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<!--
  The service io.procamp1. /io/procamp1 is an ObjectManager, and each device is /io/procamp1/devices/NAME.
  A device has only the interfaces and properties that its chip has.
-->
<node>
  <!--
    io.procamp1.Manager:
    The daemon itself, at /io/procamp1.
  -->
  <interface name="io.procamp1.Manager">
    <!--
      Version:
      The daemon's version.
    -->
    <property name="Version" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!--
      Warnings:
      What is amiss in the daemon as a whole, each with its cure: settings that were lost, cannot be saved or
      belong to no device, a reload that failed, and devices that could not be started.
    -->
    <property name="Warnings" type="as" access="read"/>
    <!--
      Sync:
      Returns once the caller's earlier changes, and every change that has been answered, are on disk.
      Fails with io.procamp1.Error.Io.
    -->
    <method name="Sync"/>
    <!--
      Reload:
      Reads the configuration again. A bad file changes nothing: io.procamp1.Error.BadConfiguration.
    -->
    <method name="Reload"/>
  </interface>

  <!--
    io.procamp1.Device:
    What the chip is, and how it is doing.
  -->
  <interface name="io.procamp1.Device">
    <!--
      Name:
      The name in the configuration.
    -->
    <property name="Name" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!--
      Chip:
      The type of chip, such as adv7393.
    -->
    <property name="Chip" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!--
      Bus:
      The bus as configured. A number reads as /dev/i2c-N.
    -->
    <property name="Bus" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!--
      Address:
      The 7-bit I2C address.
    -->
    <property name="Address" type="q" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!--
      Simulated:
      True if there is no real chip behind the device.
    -->
    <property name="Simulated" type="b" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!--
      Online:
      True while the chip answers and keeps what is written to it.
    -->
    <property name="Online" type="b" access="read"/>
    <!--
      Problem:
      Why the device is offline, and what to do. Empty when it is well.
    -->
    <property name="Problem" type="s" access="read"/>
    <!--
      Warnings:
      What is amiss although the chip answers, each with its cure.
    -->
    <property name="Warnings" type="as" access="read"/>
    <!--
      KernelDriver:
      The kernel driver that is bound to the chip, such as adv7180, or empty.
    -->
    <property name="KernelDriver" type="s" access="read"/>
    <!--
      Standard:
      Read from the chip: ntsc, ntsc-j, ntsc-4.43, pal, pal-60, pal-m, pal-n or unknown. Decoders add secam
      and secam-525. An encoder in an ED or HD mode gives not-sd.
    -->
    <property name="Standard" type="s" access="read"/>
    <!--
      Statistics:
      Counts since the device started: transfers, errors, repairs, fields, missed_fields and resets. A decoder
      also has lock_losses.
    -->
    <property name="Statistics" type="a{st}" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
    <!--
      Settings:
      An entry for each writable property of the device. It holds interface, property, label, type (number,
      switch, choice or colour) and default. A number adds minimum, maximum, step and any unit, and a choice
      adds choices. The key is the property's name, but AutoLevel, AutoLevelTarget and AutoLevelStrength for
      the three of that interface.
    -->
    <property name="Settings" type="a{sa{sv}}" access="read"/>
    <!--
      Saved:
      The keys, as in Settings, that have a saved value. Where Saturation stands for the two colour scales, it
      is listed when both are. A saved key that this chip lacks is listed too.
    -->
    <property name="Saved" type="as" access="read"/>
    <!--
      SavedValues:
      The saved values by those keys, as they were set: not rounded, faded or clamped. Where Saturation stands
      for the two colour scales, only they are listed.
    -->
    <property name="SavedValues" type="a{sv}" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
    <!--
      Apply:
      Sets any settings by their keys in Settings, all or none. Picture controls fade over fade_ms, which is
      at most 60000; the others change at once. Returns once the fade has started.
    -->
    <method name="Apply">
      <arg name="values" type="a{sv}" direction="in"/>
      <arg name="fade_ms" type="u" direction="in"/>
    </method>
    <!--
      Adjust:
      Adds to picture controls, or to the goals of their fades, and stops at the ends of their ranges. Returns
      once the fade has started, with the values at which it will end.
    -->
    <method name="Adjust">
      <arg name="deltas" type="a{sd}" direction="in"/>
      <arg name="fade_ms" type="u" direction="in"/>
      <arg name="values" type="a{sd}" direction="out"/>
    </method>
    <!--
      Unset:
      Forgets the values of these settings. Each returns to its configured default, or else to what the
      start-up left in the chip, or to what procamp first found there. It works while the device is offline.
    -->
    <method name="Unset">
      <arg name="keys" type="as" direction="in"/>
    </method>
    <!--
      Reapply:
      Writes every control that has a value again, whatever the chip seems to hold.
    -->
    <method name="Reapply"/>
    <!--
      Restart:
      Runs the start-up, writes the settings, and returns when both are done. Fails with NotSupported where
      procamp does not start the chip.
    -->
    <method name="Restart"/>
  </interface>

  <!--
    io.procamp1.Picture:
    The picture controls. A set is answered once the chip has it, and a property reads what its register
    code really gives. A value outside the range fails with InvalidArgs.
  -->
  <interface name="io.procamp1.Picture">
    <!--
      Hue:
      Degrees.
    -->
    <property name="Hue" type="d" access="readwrite"/>
    <!--
      Brightness:
      IRE added to the black level.
    -->
    <property name="Brightness" type="d" access="readwrite"/>
    <!--
      LumaScale:
      The factor on luma: contrast.
    -->
    <property name="LumaScale" type="d" access="readwrite"/>
    <!--
      Saturation:
      Sets both colour scales, and reads as their mean.
    -->
    <property name="Saturation" type="d" access="readwrite"/>
    <!--
      CbScale:
      The factor on Cb.
    -->
    <property name="CbScale" type="d" access="readwrite"/>
    <!--
      CrScale:
      The factor on Cr.
    -->
    <property name="CrScale" type="d" access="readwrite"/>
    <!--
      Sharpness:
      The gain of the SSAF luma filter in dB. Any value but 0 selects that filter.
    -->
    <property name="Sharpness" type="d" access="readwrite"/>
    <!--
      Gamma:
      The exponent of the luma curve. Below 1 brightens.
    -->
    <property name="Gamma" type="d" access="readwrite"/>
    <!--
      NoiseReduction:
      From 0, which is off, to 1.
    -->
    <property name="NoiseReduction" type="d" access="readwrite"/>
    <!--
      CbOffset:
      Millivolts added to Cb.
    -->
    <property name="CbOffset" type="d" access="readwrite"/>
    <!--
      CrOffset:
      Millivolts added to Cr.
    -->
    <property name="CrOffset" type="d" access="readwrite"/>
    <!--
      OutputGain:
      Percent added to an encoder's output level, sync included.
    -->
    <property name="OutputGain" type="d" access="readwrite"/>
    <!--
      Peaking:
      A decoder's luma peaking, from -1 (soft) through 0 (flat) to 1.
    -->
    <property name="Peaking" type="d" access="readwrite"/>
    <!--
      ChromaSharpening:
      How much a decoder steepens colour edges, from 0, which is off, to 1.
    -->
    <property name="ChromaSharpening" type="d" access="readwrite"/>
    <!--
      AdaptiveContrast:
      The luma gain of a decoder's adaptive contrast, from 0, which is off, to 1.
    -->
    <property name="AdaptiveContrast" type="d" access="readwrite"/>
    <!--
      Controls:
      For each control: minimum, maximum, step, default and unit. Ranges follow the standard.
    -->
    <property name="Controls" type="a{s(dddds)}" access="read"/>
    <!--
      Apply:
      Sets several controls, all or none, at once or over fade_ms, which is at most 60000. Returns once the
      fade has started.
    -->
    <method name="Apply">
      <arg name="values" type="a{sd}" direction="in"/>
      <arg name="fade_ms" type="u" direction="in"/>
    </method>
    <!--
      Adjust:
      Device.Adjust for one control, with no fade of its own.
    -->
    <method name="Adjust">
      <arg name="control" type="s" direction="in"/>
      <arg name="delta" type="d" direction="in"/>
      <arg name="value" type="d" direction="out"/>
    </method>
    <!--
      Reset:
      Returns every control to its default.
    -->
    <method name="Reset"/>
  </interface>

  <!--
    io.procamp1.Presets:
    Named sets of picture controls, at most 64 for each device.
  -->
  <interface name="io.procamp1.Presets">
    <!--
      Names:
      In byte order.
    -->
    <property name="Names" type="as" access="read"/>
    <!--
      Save:
      Keeps the present picture under a name of 1 to 64 bytes, replacing a preset of that name.
    -->
    <method name="Save">
      <arg name="name" type="s" direction="in"/>
    </method>
    <!--
      Load:
      Like Picture.Apply. Fails with io.procamp1.Error.NoSuchPreset.
    -->
    <method name="Load">
      <arg name="name" type="s" direction="in"/>
      <arg name="fade_ms" type="u" direction="in"/>
    </method>
    <!--
      Delete:
      Fails with io.procamp1.Error.NoSuchPreset.
    -->
    <method name="Delete">
      <arg name="name" type="s" direction="in"/>
    </method>
    <!--
      Rename:
      Keeps all that the preset holds, also what this chip cannot take. Fails with io.procamp1.Error.NoSuchPreset, or
      with org.freedesktop.DBus.Error.InvalidArgs if the new name is taken.
    -->
    <method name="Rename">
      <arg name="name" type="s" direction="in"/>
      <arg name="new_name" type="s" direction="in"/>
    </method>
    <!--
      Read:
      The picture controls that a preset holds, without loading it. Fails with io.procamp1.Error.NoSuchPreset.
    -->
    <method name="Read">
      <arg name="name" type="s" direction="in"/>
      <arg name="values" type="a{sv}" direction="out"/>
    </method>
    <!--
      Write:
      Keeps these picture controls as a preset, replacing one of that name, without changing the picture.
      Each value must be in its range in some standard.
    -->
    <method name="Write">
      <arg name="name" type="s" direction="in"/>
      <arg name="values" type="a{sv}" direction="in"/>
    </method>
  </interface>

  <!--
    io.procamp1.Detect:
    An encoder's brightness-detect register, read on every field.
  -->
  <interface name="io.procamp1.Detect">
    <!--
      InputLuma:
      The raw register. Updated at most 10 times a second; the last change always arrives.
    -->
    <property name="InputLuma" type="y" access="read"/>
    <!--
      FieldRate:
      Nominal fields a second.
    -->
    <property name="FieldRate" type="d" access="read"/>
    <!--
      FieldLock:
      What times the reads: counter, timer, or off.
    -->
    <property name="FieldLock" type="s" access="read"/>
    <!--
      ReadFields:
      The fields of at least the last 10 s with a number above the given one, oldest first: number,
      CLOCK_MONOTONIC microseconds and luma. A field that was not read leaves a gap in the numbers.
    -->
    <method name="ReadFields">
      <arg name="after" type="t" direction="in"/>
      <arg name="fields" type="a(tty)" direction="out"/>
    </method>
  </interface>

  <!--
    io.procamp1.AutoLevel:
    Lifts dark pictures on an encoder, on top of the picture controls.
  -->
  <interface name="io.procamp1.AutoLevel">
    <!--
      Enabled:
      Off by default.
    -->
    <property name="Enabled" type="b" access="readwrite"/>
    <!--
      Target:
      The mean luma to lift toward, as a code of the brightness-detect register.
    -->
    <property name="Target" type="y" access="readwrite"/>
    <!--
      Strength:
      How much of the correction to apply, from 0 to 1.
    -->
    <property name="Strength" type="d" access="readwrite"/>
    <!--
      Applied:
      The values now in the chip, for the controls that automatic level moves.
    -->
    <property name="Applied" type="a{sd}" access="read"/>
  </interface>

  <!--
    io.procamp1.Encoder:
    What only encoders have.
  -->
  <interface name="io.procamp1.Encoder">
    <!--
      OutputStandard:
      auto, ntsc, ntsc-j, ntsc-4.43, pal, pal-60, pal-m or pal-n. Like every choice, it reads as custom when
      the registers match none.
    -->
    <property name="OutputStandard" type="s" access="readwrite"/>
    <!--
      Output:
      cvbs, s-video, cvbs+s-video, ypbpr or rgb. The DACs that it does not use are off.
    -->
    <property name="Output" type="s" access="readwrite"/>
    <!--
      Progressive:
      240p or 288p in place of interlaced video.
    -->
    <property name="Progressive" type="b" access="readwrite"/>
    <!--
      Aspect:
      The wide-screen signal of PAL: off, 4:3 or 16:9.
    -->
    <property name="Aspect" type="s" access="readwrite"/>
    <!--
      Sleep:
      Powers the chip down. Not saved.
    -->
    <property name="Sleep" type="b" access="readwrite"/>
    <!--
      ColorBars:
      The chip's own test pattern. Not saved.
    -->
    <property name="ColorBars" type="b" access="readwrite"/>
  </interface>

  <!--
    io.procamp1.Decoder:
    What only decoders have.
  -->
  <interface name="io.procamp1.Decoder">
    <!--
      Locked:
      True while the decoder is locked to its input. A loss is announced as false and then true even if the lock is
      back by the time that it is read.
    -->
    <property name="Locked" type="b" access="read"/>
    <!--
      LockHidden:
      True while a kernel driver keeps the decoder on a page that hides its status. Locked is then false, whether
      or not there is a signal.
    -->
    <property name="LockHidden" type="b" access="read"/>
    <!--
      Interlaced:
      True while the decoder is locked to an interlaced input.
    -->
    <property name="Interlaced" type="b" access="read"/>
    <!--
      Input:
      cvbs-2, s-video-1-2, ypbpr-1-2-3, differential-1-2 and so on, by the part's own AIN numbers.
      Device.Settings lists them.
    -->
    <property name="Input" type="s" access="readwrite"/>
    <!--
      InputStandard:
      auto, auto-pedestal, ntsc, ntsc-j, ntsc-4.43, pal, pal-60, pal-m, pal-n or secam.
    -->
    <property name="InputStandard" type="s" access="readwrite"/>
    <!--
      Timing:
      Where vertical blanking ends in NTSC: bt656-3, bt656-4, or bt656-4-linux for the edges that Linux places.
    -->
    <property name="Timing" type="s" access="readwrite"/>
    <!--
      Deinterlace:
      Progressive output, on a part with a deinterlacer and a configured vpp_address.
    -->
    <property name="Deinterlace" type="b" access="readwrite"/>
    <!--
      LumaAgc:
      What the luma gain follows: peak-white, sync or manual.
    -->
    <property name="LumaAgc" type="s" access="readwrite"/>
    <!--
      ChromaAgc:
      What the chroma gain follows: burst, luma or manual.
    -->
    <property name="ChromaAgc" type="s" access="readwrite"/>
    <!--
      LumaGain:
      The manual luma gain, as code / 1024. Choosing manual with no gain set takes the gain in use, and saves it.
    -->
    <property name="LumaGain" type="d" access="readwrite"/>
    <!--
      ChromaGain:
      The same for chroma.
    -->
    <property name="ChromaGain" type="d" access="readwrite"/>
    <!--
      CombFilter:
      The adaptive comb filter.
    -->
    <property name="CombFilter" type="b" access="readwrite"/>
    <!--
      FreeRunPattern:
      What an ADV728x shows in free run: color, bars, ramp or box.
    -->
    <property name="FreeRunPattern" type="s" access="readwrite"/>
    <!--
      Sleep:
      Powers the chip down. Not saved.
    -->
    <property name="Sleep" type="b" access="readwrite"/>
    <!--
      FreeRunMode:
      When a flat colour replaces the picture: off, auto (without a signal), or force.
    -->
    <property name="FreeRunMode" type="s" access="readwrite"/>
    <!--
      FreeRunColor:
      That colour as Y, Cb and Cr. The chip keeps 6 bits of Y and 4 of each of the others.
    -->
    <property name="FreeRunColor" type="(yyy)" access="readwrite"/>
  </interface>
</node>

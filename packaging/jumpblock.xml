<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-cpc-dsk">
    <comment>Amstrad disc image</comment>
    <glob pattern="*.dsk"/>
    <magic>
      <match type="string" offset="0" value="MV - CPC"/>
      <match type="string" offset="0" value="EXTENDED CPC DSK"/>
    </magic>
  </mime-type>
  <mime-type type="application/x-cpc-cdt">
    <comment>Amstrad CPC tape image</comment>
    <glob pattern="*.cdt"/>
  </mime-type>
  <mime-type type="application/x-cpc-sna">
    <comment>Amstrad CPC snapshot</comment>
    <glob pattern="*.sna"/>
    <magic>
      <match type="string" offset="0" value="MV - SNA"/>
    </magic>
  </mime-type>
  <mime-type type="application/x-spectrum-tap">
    <comment>ZX Spectrum tape image</comment>
    <glob pattern="*.tap"/>
  </mime-type>
  <mime-type type="application/x-spectrum-tzx">
    <comment>ZX Spectrum TZX tape image</comment>
    <glob pattern="*.tzx"/>
    <magic>
      <match type="string" offset="0" value="ZXTape!"/>
    </magic>
  </mime-type>
  <mime-type type="application/x-spectrum-sna">
    <comment>ZX Spectrum snapshot</comment>
    <glob pattern="*.sna"/>
  </mime-type>
  <mime-type type="application/x-spectrum-z80">
    <comment>ZX Spectrum Z80 snapshot</comment>
    <glob pattern="*.z80"/>
  </mime-type>
  <mime-type type="application/x-spectrum-szx">
    <comment>ZX Spectrum SZX snapshot</comment>
    <glob pattern="*.szx"/>
    <magic>
      <match type="string" offset="0" value="ZXST"/>
    </magic>
  </mime-type>
  <mime-type type="application/x-spectrum-mdr">
    <comment>ZX Microdrive cartridge image</comment>
    <glob pattern="*.mdr"/>
  </mime-type>
  <mime-type type="application/x-jumpblock-state">
    <comment>Jumpblock saved state</comment>
    <magic>
      <match type="string" offset="0" value="Jumpblock state\x1a"/>
    </magic>
  </mime-type>
</mime-info>

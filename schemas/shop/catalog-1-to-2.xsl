<?xml version="1.0" encoding="UTF-8"?>
<!-- Migrates a catalogue from catalog-1.xsd to catalog-2.xsd. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:old="urn:example:catalog:1" xmlns="urn:example:catalog:2"
                exclude-result-prefixes="old">
  <xsl:output method="xml" indent="yes"/>
  <xsl:strip-space elements="old:description old:text old:bullets"/>
  <xsl:variable name="currency" select="/old:catalog/old:header/old:currency"/>

  <!-- What keeps its name only moves to the new namespace. -->
  <xsl:template match="old:*">
    <xsl:element name="{local-name()}"><xsl:apply-templates/></xsl:element>
  </xsl:template>

  <xsl:template match="old:catalog">
    <catalog version="2" language="en">
      <xsl:copy-of select="@language"/>
      <xsl:apply-templates select="old:header"/>
      <vendors><xsl:apply-templates select="old:supplier"/></vendors>
      <navigation><xsl:apply-templates select="old:category"/></navigation>
      <xsl:if test=".//old:product">
        <items><xsl:apply-templates select=".//old:product"/></items>
      </xsl:if>
      <xsl:if test="old:promotion">
        <offers><xsl:apply-templates select="old:promotion"/></offers>
      </xsl:if>
    </catalog>
  </xsl:template>

  <xsl:template match="old:header">
    <meta>
      <xsl:apply-templates select="old:title"/>
      <xsl:call-template name="validity">
        <xsl:with-param name="start" select="old:issued"/>
        <xsl:with-param name="end" select="old:expires"/>
      </xsl:call-template>
      <xsl:apply-templates select="old:editor"/>
    </meta>
  </xsl:template>

  <xsl:template name="validity">
    <xsl:param name="start"/>
    <xsl:param name="end"/>
    <validity start="{$start}">
      <xsl:if test="$end">
        <xsl:attribute name="end"><xsl:value-of select="$end"/></xsl:attribute>
      </xsl:if>
    </validity>
  </xsl:template>

  <xsl:template match="old:editor | old:contact">
    <xsl:element name="{local-name()}">
      <name>
        <xsl:if test="old:given"><xsl:value-of select="concat(old:given, ' ')"/></xsl:if>
        <xsl:value-of select="old:family"/>
      </name>
      <xsl:apply-templates select="old:phone | old:email"/>
    </xsl:element>
  </xsl:template>

  <xsl:template match="old:phone"><channel uri="tel:{.}"/></xsl:template>
  <xsl:template match="old:email"><channel uri="mailto:{.}"/></xsl:template>

  <xsl:template match="old:supplier">
    <vendor id="{@code}">
      <xsl:copy-of select="@rating"/>
      <xsl:apply-templates select="old:name"/>
      <address country="{old:country}">
        <xsl:apply-templates select="old:street"/>
        <xsl:apply-templates select="old:postcode"/>
        <xsl:apply-templates select="old:city"/>
      </address>
      <xsl:apply-templates select="old:contact"/>
    </vendor>
  </xsl:template>

  <xsl:template match="old:street[position() > 1]">
    <line><xsl:value-of select="."/></line>
  </xsl:template>

  <xsl:template match="old:category">
    <section title="{old:name}" visible="{not(@hidden = 'yes')}">
      <xsl:apply-templates select="old:description | old:category"/>
      <xsl:apply-templates select="old:product" mode="entry"/>
    </section>
  </xsl:template>

  <xsl:template match="old:product" mode="entry">
    <entry><xsl:value-of select="@sku"/></entry>
  </xsl:template>

  <xsl:template match="old:product">
    <item vendor="{@supplier}" state="active">
      <xsl:apply-templates select="@status"/>
      <sku><xsl:value-of select="@sku"/></sku>
      <xsl:apply-templates select="old:barcode"/>
      <xsl:apply-templates select="old:name | old:description | old:price | old:width"/>
      <xsl:apply-templates select="old:weight | old:stock"/>
      <xsl:if test="old:image">
        <media><xsl:apply-templates select="old:image"/></media>
      </xsl:if>
      <xsl:for-each select="old:keyword">
        <xsl:sort select="."/>
        <tag><xsl:value-of select="."/></tag>
      </xsl:for-each>
      <xsl:variable name="shown" select="old:review[@approved = 'yes']"/>
      <xsl:if test="$shown">
        <reviews count="{count($shown)}"><xsl:apply-templates select="$shown"/></reviews>
      </xsl:if>
    </item>
  </xsl:template>

  <xsl:template match="@status">
    <xsl:attribute name="state">
      <xsl:choose>
        <xsl:when test=". = 'eol' or . = 'gone'">retired</xsl:when>
        <xsl:otherwise><xsl:value-of select="."/></xsl:otherwise>
      </xsl:choose>
    </xsl:attribute>
  </xsl:template>

  <xsl:template match="old:barcode">
    <gtin>0<xsl:value-of select="normalize-space()"/></gtin>
  </xsl:template>

  <xsl:template match="old:price[1]" priority="2">
    <price><xsl:call-template name="money"/></price>
  </xsl:template>

  <xsl:template match="old:price[@from]" priority="1">
    <tier quantity="{@from}"><xsl:call-template name="money"/></tier>
  </xsl:template>

  <xsl:template match="old:price"/>

  <xsl:template name="money">
    <xsl:attribute name="currency"><xsl:value-of select="$currency"/></xsl:attribute>
    <xsl:copy-of select="@currency"/>
    <xsl:value-of select="."/>
  </xsl:template>

  <xsl:template match="old:width">
    <size width="{.}" height="{../old:height}">
      <xsl:for-each select="../old:depth">
        <xsl:attribute name="depth"><xsl:value-of select="."/></xsl:attribute>
      </xsl:for-each>
    </size>
  </xsl:template>

  <!-- A stock that is nil is left out. -->
  <xsl:template match="old:stock[. = '']"/>

  <xsl:template match="old:image">
    <xsl:variable name="role">
      <xsl:choose>
        <xsl:when test="position() = 1">cover</xsl:when>
        <xsl:otherwise>picture</xsl:otherwise>
      </xsl:choose>
    </xsl:variable>
    <xsl:element name="{$role}">
      <xsl:attribute name="href"><xsl:value-of select="@src"/></xsl:attribute>
      <xsl:attribute name="alt"><xsl:value-of select="../old:name"/></xsl:attribute>
      <xsl:copy-of select="@alt"/>
    </xsl:element>
  </xsl:template>

  <xsl:template match="old:review">
    <review>
      <xsl:copy-of select="@*[not(local-name() = 'approved')]"/>
      <xsl:apply-templates select="old:author"/>
      <xsl:apply-templates select="old:text/*"/>
    </review>
  </xsl:template>

  <xsl:template match="old:author">
    <xsl:attribute name="by"><xsl:value-of select="."/></xsl:attribute>
  </xsl:template>

  <xsl:template match="old:promotion">
    <offer>
      <xsl:apply-templates select="old:name"/>
      <xsl:call-template name="validity">
        <xsl:with-param name="start" select="@from"/>
        <xsl:with-param name="end" select="@to"/>
      </xsl:call-template>
      <xsl:apply-templates select="old:percent"/>
      <xsl:for-each select="old:amount"><rebate><xsl:value-of select="."/></rebate></xsl:for-each>
      <xsl:for-each select="old:applies"><sku><xsl:value-of select="@sku"/></sku></xsl:for-each>
    </offer>
  </xsl:template>

  <xsl:template match="old:para"><p><xsl:apply-templates/></p></xsl:template>
  <xsl:template match="old:bullets"><ul><xsl:apply-templates/></ul></xsl:template>
  <xsl:template match="old:bullet"><li><xsl:apply-templates/></li></xsl:template>
  <xsl:template match="old:b"><strong><xsl:apply-templates/></strong></xsl:template>
  <xsl:template match="old:i"><em><xsl:apply-templates/></em></xsl:template>
  <xsl:template match="old:link"><a href="{@url}"><xsl:apply-templates/></a></xsl:template>
  <xsl:template match="old:link//old:link"><xsl:apply-templates/></xsl:template>
</xsl:stylesheet>

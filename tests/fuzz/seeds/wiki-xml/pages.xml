<mediawiki version="0.11">
<siteinfo><dbname>testwiki</dbname><case>first-letter</case>
<namespaces><namespace key="0" /><namespace key="6">File</namespace></namespaces></siteinfo>
<page><title>A</title><ns>0</ns><revision><timestamp>2024-04-30T10:00:00Z</timestamp>
<text>[[b &amp;eacute;|x]] [[File:P.png|see [[:r#top]]]] {{t|[[%41]]}} &lt;!-- [[C]] --&gt;
&lt;nowiki&gt;[[C]]&lt;/nowiki&gt; &lt;ref name="n"&gt;[[&amp;#x42;_é]]&lt;/ref&gt;</text></revision></page>
<page><title>B é</title><ns>0</ns><revision><text>[[R]]</text></revision></page>
<page><title>R</title><ns>0</ns><redirect title="A" /><revision><text>#REDIRECT [[A]]</text></revision></page>
</mediawiki>

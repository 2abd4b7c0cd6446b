<?xml version="1.0" encoding="UTF-8"?>
<ListBucketResult xmlns="http://s3.amazonaws.com/doc/2006-03-01/">
  <Name>field-notes</Name>
  <IsTruncated>false</IsTruncated>
  <Contents>
    <Key>2031/007.txt</Key>
    <LastModified>2031-05-04T07:30:00.000Z</LastModified>
    <Size>412</Size>
    <Owner><ID>a1</ID></Owner>
  </Contents>
  <Contents>
    <Key>2031/ frost &amp; thaw.txt</Key>
    <LastModified>2031-11-02T06:00:00.000Z</LastModified>
    <Size>0</Size>
  </Contents>
</ListBucketResult>

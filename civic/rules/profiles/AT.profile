# Austria, after RFC 5774 appendix A.

required    country
recommended PC unless ADDCODE
optional    A1 A2 A3 A4 A5 RD HNO LMK LOC FLR NAM BLD UNIT ROOM SEAT PLC PCN POBOX ADDCODE

# A.4.9 lists all but RDSEC, which A.4.3 rules out with the other road elements.
forbidden   A6 PRM PRD STS POD POM RDSEC RDBR RDSUBBR HNS

pattern A1 [1-9]|Burgenland|K(ä|ae)rnten|(Nieder|Ober)(ö|oe)sterreich|Salzburg|Steiermark|Tirol|Vorarlberg|Wien
advice  write the state's German name, or its digit from 1 to 9

pattern A2 \d+|[^;\d][^;]*(;\d+)?
advice  write the district as name, code or name;code
pattern A3 \d+|[^;\d][^;]*(;\d+)?
advice  write the commune as name, code or name;code
pattern A4 \d+|[^;\d][^;]*(;\d+)?
advice  write the village as name, code or name;code
pattern A5 \d+|[^;\d][^;]*(;\d+)?
advice  write the cadastral municipality as name, code or name;code

pattern RD (?!.*(?i:str|g|pl)\.(;|$)).*
advice  write the street's name without abbreviations

# The example in A.5 has an empty 18th field.
pattern HNO [^;]*;\d*;[^;]*;[^;]*;\d*;[^;]*;[^;]*;[^;]*;\d*;[^;]*;[^;]*;\d*(;[^;]*){5};?
advice  write the register's 17 fields between semicolons, such as ;13;A;-;13;C;;;;;;;;;;; for 13A - 13C

pattern ADDCODE (AdrCD=\d{7}(; ?|$))?(AdrsubCD=\d{3}(; ?|$))?(ObjNr=\d{7}(; ?|$))?(NtzLnr=\d{4})?
advice  write it as AdrCD=1234567;AdrsubCD=123;ObjNr=1234567;NtzLnr=0001, leaving out the codes that you lack
pattern ADDCODE (?!.*AdrsubCD=).*|.*AdrCD=.*
advice  AdrsubCD cannot be used without AdrCD

pattern PC \d{4}
advice  write four digits

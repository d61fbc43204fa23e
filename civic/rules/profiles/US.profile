# United States. Advisory: it forbids nothing.

required country
optional A1 A2 A3 A4 A5 A6 PRM PRD RD STS POD POM RDSEC RDBR RDSUBBR HNO HNS
optional LMK LOC FLR NAM PC BLD UNIT ROOM SEAT PLC PCN POBOX ADDCODE

# The states, the district, the territories, the associated states and the military mail regions.
values A1 AK|AL|AR|AZ|CA|CO|CT|DE|FL|GA|HI|IA|ID|IL|IN|KS|KY|LA|MA|MD|ME|MI|MN|MO|MS|MT|NC|ND|NE|NH|NJ|NM|NV|NY|OH|OK|OR|PA|RI|SC|SD|TN|TX|UT|VA|VT|WA|WI|WV|WY|DC|AS|GU|MP|PR|UM|VI|FM|MH|PW|AA|AE|AP
advice write the state as two capital letters, such as NY

pattern PC \d{5}(-\d{4})?
advice  write the ZIP code as 12345 or 12345-6789

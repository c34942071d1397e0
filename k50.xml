<?xml version="1.0" encoding="UTF-8"?>
<KeyContainer Version="1.0" xmlns="urn:ietf:params:xml:ns:keyprov:pskc" xmlns:ds="http://www.w3.org/2000/09/xmldsig#" xmlns:xenc="http://www.w3.org/2001/04/xmlenc#">
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000001</SerialNo></DeviceInfo>
  <Key Id="1" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>W8juV4TuWhyp4k3jpP+pIkZIP5s=</PlainValue></Secret><Counter><PlainValue>0</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000002</SerialNo></DeviceInfo>
  <Key Id="2" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>nlJQOgmE5hPm7V9vmjzwuTstgms=</PlainValue></Secret><Counter><PlainValue>1</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000003</SerialNo></DeviceInfo>
  <Key Id="3" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>qQ3/i6ZHLXM8sKN3NP4oqAePhEQ=</PlainValue></Secret><Counter><PlainValue>2</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000004</SerialNo></DeviceInfo>
  <Key Id="4" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>t+jch/beRL0KXyDVon93dMjR7oo=</PlainValue></Secret><Counter><PlainValue>3</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000005</SerialNo></DeviceInfo>
  <Key Id="5" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>Dl3JlnOcei3ZTxknM25GdpVoANQ=</PlainValue></Secret><Counter><PlainValue>4</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000006</SerialNo></DeviceInfo>
  <Key Id="6" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>FTAZW/0To2RtjqW+OOsX+4/0FDs=</PlainValue></Secret><Counter><PlainValue>5</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000007</SerialNo></DeviceInfo>
  <Key Id="7" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>wCwkZ0O0+KDoCZrdbk2WCaVpKXA=</PlainValue></Secret><Counter><PlainValue>6</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000008</SerialNo></DeviceInfo>
  <Key Id="8" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>1eyuXP7O+qf+4rgqPTzqJ8fvRww=</PlainValue></Secret><Counter><PlainValue>7</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000009</SerialNo></DeviceInfo>
  <Key Id="9" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>0ZMjVAwXHX/+sAcsdTGA+7UTQgE=</PlainValue></Secret><Counter><PlainValue>8</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000010</SerialNo></DeviceInfo>
  <Key Id="10" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>v/AwGgg0noM7Tb9b4fmhG4lChhQ=</PlainValue></Secret><Counter><PlainValue>9</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000011</SerialNo></DeviceInfo>
  <Key Id="11" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>c9d71372GaYeeRMrQKmf/VLIrfU=</PlainValue></Secret><Counter><PlainValue>10</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000012</SerialNo></DeviceInfo>
  <Key Id="12" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>45WXWutNv/fmHNiG/QO11JVEnE0=</PlainValue></Secret><Counter><PlainValue>11</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000013</SerialNo></DeviceInfo>
  <Key Id="13" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>HftybA0tT063+jmj2dWRzy6Q61g=</PlainValue></Secret><Counter><PlainValue>12</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000014</SerialNo></DeviceInfo>
  <Key Id="14" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>XgQzWiqrmPWLNMoCs8U0F4n5rPI=</PlainValue></Secret><Counter><PlainValue>13</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000015</SerialNo></DeviceInfo>
  <Key Id="15" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>bPlOacF1Soke6pQYKGkGAeqTaOs=</PlainValue></Secret><Counter><PlainValue>14</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000016</SerialNo></DeviceInfo>
  <Key Id="16" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>ItadVpwyEgOKoBm6M22K6KTp7Eo=</PlainValue></Secret><Counter><PlainValue>15</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000017</SerialNo></DeviceInfo>
  <Key Id="17" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>GfS4CAtfDvtjrhsuXoXr9+YPPTc=</PlainValue></Secret><Counter><PlainValue>16</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000018</SerialNo></DeviceInfo>
  <Key Id="18" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>oYbrsJMA5VI17lg2zNsYiSNRk4E=</PlainValue></Secret><Counter><PlainValue>17</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000019</SerialNo></DeviceInfo>
  <Key Id="19" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>aQ7Kmf5kK8OVgTJQI7UPBScvGu4=</PlainValue></Secret><Counter><PlainValue>18</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000020</SerialNo></DeviceInfo>
  <Key Id="20" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>n0ffWMOyx6j+dSJ2d6eH/wcc3V0=</PlainValue></Secret><Counter><PlainValue>19</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000021</SerialNo></DeviceInfo>
  <Key Id="21" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>GoDmKuwyOjMqrDRMuTIyuJpDh1o=</PlainValue></Secret><Counter><PlainValue>20</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000022</SerialNo></DeviceInfo>
  <Key Id="22" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>xcRhccM3ZIFBAMqR1SD6QN1JU7g=</PlainValue></Secret><Counter><PlainValue>21</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000023</SerialNo></DeviceInfo>
  <Key Id="23" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>Rjusoo9Ka/+gqgVWlIB9WoDw6Mk=</PlainValue></Secret><Counter><PlainValue>22</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000024</SerialNo></DeviceInfo>
  <Key Id="24" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>thIZrvsDbsXgxvrOjjDNxdDWyno=</PlainValue></Secret><Counter><PlainValue>23</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000025</SerialNo></DeviceInfo>
  <Key Id="25" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>F5UAP5dFdrr1uO+Ooux1VFXat7A=</PlainValue></Secret><Counter><PlainValue>24</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000026</SerialNo></DeviceInfo>
  <Key Id="26" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>RI7uc1jzOwoaaSmbjuqPTM6NUAA=</PlainValue></Secret><Counter><PlainValue>25</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000027</SerialNo></DeviceInfo>
  <Key Id="27" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>8imXqdYExWC9RYdOZe4zO/X16C0=</PlainValue></Secret><Counter><PlainValue>26</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000028</SerialNo></DeviceInfo>
  <Key Id="28" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>YewwEqmSmu7fREi2H2PeaFOztOc=</PlainValue></Secret><Counter><PlainValue>27</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000029</SerialNo></DeviceInfo>
  <Key Id="29" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>bBKNI4y0ic0rtM17uMoq/s10Jn0=</PlainValue></Secret><Counter><PlainValue>28</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000030</SerialNo></DeviceInfo>
  <Key Id="30" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>09jSK8r0dJRyJ41TgLAWaAIHHoQ=</PlainValue></Secret><Counter><PlainValue>29</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000031</SerialNo></DeviceInfo>
  <Key Id="31" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>m+kP/bV1XePDxqLzeBwZpnKgsLk=</PlainValue></Secret><Counter><PlainValue>30</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000032</SerialNo></DeviceInfo>
  <Key Id="32" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>wWn/U9x5VEHT/+jNK3Ru3b1fnJA=</PlainValue></Secret><Counter><PlainValue>31</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000033</SerialNo></DeviceInfo>
  <Key Id="33" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>2waCvOxkQdvSvDUGi1olUGqjXGg=</PlainValue></Secret><Counter><PlainValue>32</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000034</SerialNo></DeviceInfo>
  <Key Id="34" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>zVYfgabvRiPGmJ2J+eT2K8DHQ6U=</PlainValue></Secret><Counter><PlainValue>33</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000035</SerialNo></DeviceInfo>
  <Key Id="35" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>d4S3YDx7MiMIbs5EN3IIUC9pA/0=</PlainValue></Secret><Counter><PlainValue>34</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000036</SerialNo></DeviceInfo>
  <Key Id="36" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>qbBw91j09s1REJpOYO4yVCYZSGI=</PlainValue></Secret><Counter><PlainValue>35</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000037</SerialNo></DeviceInfo>
  <Key Id="37" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>WaxFUS+ia9IL0NME17zj3qez0+w=</PlainValue></Secret><Counter><PlainValue>36</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000038</SerialNo></DeviceInfo>
  <Key Id="38" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>K2xpdrvTmHIeTi+sHJLQig7nNDE=</PlainValue></Secret><Counter><PlainValue>37</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000039</SerialNo></DeviceInfo>
  <Key Id="39" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>h3ZslUx2K8cZAoOW8N40HQWyYCA=</PlainValue></Secret><Counter><PlainValue>38</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000040</SerialNo></DeviceInfo>
  <Key Id="40" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>X9g4cUcBZYzHETyhJTxDSJf1/b0=</PlainValue></Secret><Counter><PlainValue>39</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000041</SerialNo></DeviceInfo>
  <Key Id="41" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>8vcu0C4LHMP+FD1WXRckpYxljQQ=</PlainValue></Secret><Counter><PlainValue>40</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000042</SerialNo></DeviceInfo>
  <Key Id="42" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>OZokQUUcWz30mn3a2nmmD5VEWsw=</PlainValue></Secret><Counter><PlainValue>41</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000043</SerialNo></DeviceInfo>
  <Key Id="43" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>jJRbHhGSt6uarD78+2O5mkP4DSc=</PlainValue></Secret><Counter><PlainValue>42</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000044</SerialNo></DeviceInfo>
  <Key Id="44" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>m+5W+gNReIicEvBwKYsPEbZuEGQ=</PlainValue></Secret><Counter><PlainValue>43</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000045</SerialNo></DeviceInfo>
  <Key Id="45" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>LfOqRTSLZ8m5lbImLaNNOekuvWc=</PlainValue></Secret><Counter><PlainValue>44</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000046</SerialNo></DeviceInfo>
  <Key Id="46" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>HIzZlWr/PViEDQzOj5m8geKKjhQ=</PlainValue></Secret><Counter><PlainValue>45</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000047</SerialNo></DeviceInfo>
  <Key Id="47" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>Y/NaOQz0OmKCdNJYMahJEBfwCgI=</PlainValue></Secret><Counter><PlainValue>46</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000048</SerialNo></DeviceInfo>
  <Key Id="48" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>YFa0ZgF1AN+xFFOqHVDMCEyurD8=</PlainValue></Secret><Counter><PlainValue>47</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000049</SerialNo></DeviceInfo>
  <Key Id="49" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>/tovN8gLZad8WYwb+N2kojg3NiU=</PlainValue></Secret><Counter><PlainValue>48</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
 <KeyPackage>
  <DeviceInfo><Manufacturer>oath.EX</Manufacturer><SerialNo>T000000050</SerialNo></DeviceInfo>
  <Key Id="50" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">
   <Issuer>Example</Issuer>
   <AlgorithmParameters><ResponseFormat Length="6" Encoding="DECIMAL"/></AlgorithmParameters>
   <Data><Secret><PlainValue>0q6N0bAH4eMwAUVo7i66bmf8XWg=</PlainValue></Secret><Counter><PlainValue>49</PlainValue></Counter></Data>
  </Key>
 </KeyPackage>
</KeyContainer>

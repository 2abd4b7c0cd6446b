// Generated from kernel/ by `deno task kernel`. Do not edit.

export const KERNEL_LENGTH = 10950;

/** The kernel, packed as unpack.ts describes. */
export const KERNEL_WASM: string =
  "P/'pp0%-*&P>s:A}&qwE$7yR#GQY8+2YPozj7Zvm9RF%R<ZN{VKI&[.IDWkN:9TZ\\uv<,*n|Yy/aC(RI_e'ec@EcY_a^oj,PyvFi7vc.bpZ]" +
  ":+gO@dcN[wI#*z9m($/]'W?>%}@d+0r#F:/_^Q&B%wR&F49U5}qs%M3x#3A|?yTXmd('aiDj*fQ*.Y&241&h,SaT3+Ch@-J'.l:WG(W,Ml;-" +
  "iAV*5t^ELG0&/M,^yvH&;ovtgI<i6>\\\\;\\vXj9VVj0CQ:SU8m.A(d-.'HGg{+&*-d3Kk<,-q*6=DKi5]X3F(*J/A(q06cvJP;`.Xu*y<L&H-" +
  "YY$S:(hRp3d3jg04Ha=,vd#vO'1I(e$<&2Pn'??s))GX?Que3vJv<$-'qq$}=OF^Pd3=L0*'')%o,Vzv@o^/6BEyqY&eLQ'%8lIJK#F2gQP8" +
  "WCn6/a:VIbf:xx(.XK0@\\HoVshOk#d-M5EUlv3|mVRJDtE&boqa}<QaTvrc}P)Ce(]/oLFn'\\ELr(w$r-A^`;*@qUTPcc^|7zX?E66@DT7)C" +
  "fcE7iqcuP+A0_-gKVBF?(lZZV6:E@%4@5|g13ROS.*P+wZ0%=)Gf8F1kt^&)r{2-n{[BVRh/dIMGU4e./ygKP:?w[]9rOz>io-Ue:?__g`s_" +
  ":>[_xB)]_V5v1\\(;oo=:\\6cKEb=06{?:8>d.>d\\h*BVX*iA@BSbD.hX1///wT#>YIMcxI=bBY<1B$_0WSO@:lF2Ijv_$5J'b`CW8>?fD1:Uy" +
  "JX$uKJ#M+BLz#t$P2nh?C?XbPF2xIkDv#K?PR@+ZL%(q/Z]&*bO:>Cpgp47MUd)<'{2:bbH6+PBP-}?@RB2N?2E?BwYlSN^==]541ud5XdYw" +
  "z$qE^VMNnxv=pi+TMCR$Uw'HliF.Qvcf<X/&&wO`)hV*2[ba<L#J-TP#}#,p@5<@bi6@pY%eDjn^4$Gr4.d*;A[eVbS:u@:xS%%[.DoL<U,s" +
  "/clzoM7@XRMG&@W{]oX<iC>XC{RnNNV3Y^VJ9}N/`G<B7=k&^;>T+op7)O.{;HFv?C%My/&jSU&o#nH}dL_C*.;\\IU%JCOP>7xIqwK(/\\N68" +
  "gK]N'Tla3OILm3AxUZla6f;r`=Z)R2<IV?TqahHnJLnh\\*1w_]_rgCCBNCPv6=&\\/>kV|&`p5Ihc|vvwx1<d($J/s7THeH/GVtbK[LgD)5B+" +
  "PF[`jUNZafEX|7sD]tb=L,A*R8{Ca/S)'dgw<ZlxYLcwQ^kuPJN8#|uo)N<rK@H?,R<Jlq1UG0mX<lm(<BhiP]y5Yf3gr`Rx\\H.ZZ,lN=?;*" +
  "Ks6p:ggy)#XyUu=7HkM9.sck;C3l,{[i$&v8C}HayrZFn<[P>5B?_WvfW85)VG*1._zINqhHJ8+3BIzP[5jcfAG5MVeb&^a<>_/$@%OdmuvJ" +
  "_1:3.qrFQWlgpk.NXJOBp@E*m-,W9lPp:O<qPxQOCl,5Y>5_GCf[*Y/S`D<C[ECT/gFfk#:O.TSx.D?\\,q]E4jIO4X\\sE)*?y9AhTh1+QO8]" +
  ">D(a6jq8P,S`q$xD]Nc+A;?=%2&e.L;vEW:d)j$VizG?1aZp'?{0<UY\\ajM#[ENE9tE$ym@c/d2aGmK9(g0e%_JL?YYV2g'y5@::VrPJc}Y3" +
  "RH1K[#7([=Fn$ZCn$Q1RA?PmW8bF??<l;s9{qs]mQ|DV](eVP.O;2n.*\\Nsa?EWR/OG#AB.SgY-<RfC){4?ue51':Q4x]Q3BDm+fG{qw#zj:" +
  "9QVd<i`&?/:r/b\\rZ{?@v:Bq:zK9^RD-]}9n|A`a7rIpIAjFw7RkZ1QIWWL,`u-sL|.{^u1RHd^dzGx-Qu(lM5U30[dfj.aCY_?dCGc\\<yiE" +
  ":G/>ylVy)(.{`7OTs[AGa[SuE6;-kC9i{#2V:0^t(6W#(*TOR.BDFIrRGh$9#F|]*9K'9xm3jJd#<mlQ35xD2*\\,[QhA-vM5o8NF.hGWQ'=Q" +
  "xmra=a$ar{[e5|Kcn>rXt4BFAJG]&([mx\\ESY1U7G^A&.GbVrZN&*2__\\IY9\\)o,$K+X$UR6\\*z;/IIx=*D{RrqZ$5b$&1=&?#[?dRZ[KqK$" +
  "`xdDEm@W^nff28FULLu;PF_d>s,[Um{R'DV[f}dm[3,/DoV3$A-e?sBl[jdhku]q&WN:H5_7'#,eUdHalW*}YWZYiBE9fjC4;?9/j`9R_BBw" +
  "hrtw>PfZUoq:;}$V@\\wdJX#{sSoWV-W=h$Xq&)]7cd_V(_C\\)+M\\`6/y9d-gY77x?Y7$&7Jp,HQ5RV%v.t#eGeP4Bntx#FUz3s.\\-92W$LWZ" +
  "*h6#j.4D,,Q>muK59xC#.]Bfz&Acss*0a\\KX62B)LbPQFyZ>4(?eQKaN&_E}Utm%*l:F=`Ar=?8>4NBV\\JnNQVid'EK4$MU/;`9YJLyyV4s2" +
  "0gv#:Ht]0/42vc+S|Zz7.JW;5W2HhFs|)Dt:UE/|/[[kP8N\\hXyuq%hV$I>7T3*,En273}0T?yxaPdA%4n<El_CqaYWkJxlR_';>?RQ)l7$u" +
  "@D,n*+y6<e%6^0,FbKUbd+%C/HB(KA$M==BR_SU/a115G#_w&$39PJ_`$:m&td/h,,5X42Gb&sR/<5h4?gB*PZ166y#@=uiDEFEg&WoNIaji" +
  "=r4[Dhg%evRNlM'Z:^Km%n[u%o.n7J:Z5D:^fl-6[L%=t\\''lM$,0P2TRV+a,3[X;nR>t`4%(,Q9lL_X$0KnSt[u(0Uw,3Xt5M%d>LXHVD&u" +
  "n'L(rB7H$hfs$K$0Km&s[stp0:*i:j(h'Xl63yRTE/#h3Xe{;|(fqUMWq:r2(Yj|CVS??%^M,\\f]msh>D]Z[VimX/-8%p\\H7V(AG#qRU*H'|" +
  "2@^E*K)HDk&1>[UoBkKmW+oG1Iy1WUOm3O`|ESlBk]):d[UY,9<o\\YKf`-),Hq7Us]iE&sTU$Y69*k]Yc[feZc3w2.9omFaB;_/UE(uLYQnQ" +
  "Ha5vHleaSK,w\\=XC$_t{PaFSDv#ZQ(\\f3WGr_0YK(ulLQL.]d@:G1P%14lrQ0V//i_S<]vpNE2-J'Q1q&;@0a*D`<bU5E?8DQk?a.g<4CM$+" +
  "<Tj-8Z:C,R1/MA?:*81=+N4=0U<Z.Z4zSF:}U5F_Q/,;BM^0K{zM.n.UEb$v=I5B1AlTnK&LmgeZ[d%0E1q)n*G:5r>,i*$SqKV*iK>3B$=I" +
  "3#l0ile{JDQa{)/h7[GGGw[Wd$LxHT^`10?H1aKcQ,]>[cf}nJ[K=&[UlDj(AZiM.ki}\\Boe,c._dUq=EZReJg/p$jBRm[4=R:H3#oDk'#\\i" +
  "Q?b2s4[nMpj5g01'#P6mJcLuII`V:O1D:)RZ7d::SXbZQW.^]jlAc{UCPgkrV`En/J)5sTmW'I>PRW<G4&W7Q;%xmb(.UkgRl`L$15Lt(.S:" +
  "/oHAmG:*$}z|$^*J&E@\\yYsw*F4Z.<P@Bt^011=?(q^L4j`A(4CpQ-fz,[cD+ylpykiR&)V$cQ#hq^=C\\Aw=$bLX3xQ[_h[Dxw?EJwTC*;V*" +
  "?Vxs*t<T4-GGUn(O?%gZq/Z79p5Z$+F{$O0Fa}4.h%_Uj@:&hUh6@E2UC|Mx0^4mH>@F)m4gR,2Tg_BfzhP+\\xsUYFT;<<.r6n(`7K+s[g**" +
  "d[/oWH\\f/CJ^h`F3`n/s/@(z4.EwYg({$,)E:g+V%<MgT#-);+?|=nc)_y*0>J?nXR,F\\fP.P<Yu+[Z)0d\\t2`'_dVEh`1rV#Gbs5X^y;`+6" +
  "1PkU>2cn6f1E.yL8VH*^B6ROBbo(#(:gQIEe/^$i->I*&N>|yz]RhBR=aPdJn</N.GeNVo7_T$@2'/Y[TpT|,zZ0Bm<Ge1X-_#r`Vm\\)jx^2" +
  "\\F5x?@U#mCTtSErWXV<<RwY5Av>oR0;`(pFM1=KQlOK3PI%4*9.h6%zH`apPB%+=+aGJr+I*'AYj:I9}1BR@&'/=s<+h'h;;wo7|lWK/2vib" +
  "8B@s:3&RXB.K_)lo<Y4.Fsj.(G?_0M5F(b;L:wUwi*1k*(h>0r/x&2_&:zFX1^Xh?kG.iRYH=-z7MXw9;ErL<[CQk#'HgRBWTWi]1\\UD5&9%" +
  "LU2H||G\\\\WL##|bTQo&hp/;ivw|R[q:Y2hd]wWT^*03DFL1Jq$zWtsT)1kX_)S0Rx}g*%v=}bMpnAFit+wNjC>K6EO<%u#39<VG00vr0rfD@" +
  "EZ+j:=*H1IPohjQ}%}m?*9(3S$:0Odv*j>jTNuDmt`4x\\%8=G<br[NN]$tUiJnb0h>_g<`_5+S0T(a?Z0933`hG*3#P;D}1yjhy*^tuPc{>+" +
  ".uS[;[tl$R-3Z+$k*H11s5gj\\9[_EP/&&X`.2_W3*48Ls`&ZDqT8,6j*xm:&#U8x1>Q[%@A>*Rg8.TSz$poBeq^p3uQ9V'+m<PgZ+mUlQVKL" +
  "I|2C'<a@-1BoRU%{OWIi3$6gd,V16nKj#D$N^4,]r=6BUb%Dz;eb1%Cagfo##6H>#WH@RSE]>Aa/{|&U*1R^,lMdMc<p@>1Qy%'_@Dlc%QLT" +
  "Ej,Vv?QbVZqhF53HE3X0.F.e0K(jd8[I?oW&Js<PF@hEx/Y=IwE]^t74&i@_Exm@*X=1\\xpa[]PHarl>gRym/S^q]`9cXRYx$hND#sT]\\xJP" +
  ".c>(B.D5&XSx.?(8m$&&ei+_d*R-vK4S*'*w13^=UIqk1PT())+Hbbvf1QA)-.PJ%y+<Dyl7Abj8G_S[tm77W}Q_49#T+MS;,yfv?pEc'Yl?" +
  "+8.f;0/#'a3GDo#M1717Z&=N<y.X|HSPZMQQg{hh1JXXId/Q,Sa6-ezULmRnDtO5@(nS`]`*$eh`f[0=Ec1;1m%7.n*I0)-BJ]hL0NK+w3[u" +
  "d8W\\b\\XN\\Ejn'o)aGVUdHY(7E{Sx4;_C-L#80Q5fX[6qT*o`vz#;.($hyQTEa21:&v<z&n{?vvPu='gBT<1l%v#g136e;1*8vfPwFjWBmq*C" +
  "/Oz[%Q0/%R,=:I4.Sf/4I@<T.#iF:bdY=d(aK,.xIdB0&<)QJ{fzUy2ukU(_BSjK$^CPu^(Laaoy^3QK?39qVwiXe4b]Xz1i'7l{-Ypp;fRW" +
  ":G%z@&<Y^s/@5O<a`Af]YYTbZ$,8qrRY$a''cuT$q&3wK^(;0%dnmhzW*:5H&g1f+sr|%[Q}jp8A:MTz3,P\\#fME{LdJ;6C{ol^W@4v6E:%M" +
  "9Z$=*I:NwX[V&vJMHh8(\\#sPu#JV](T*0is4w-/p@bWJIdU{@U*>QJaN5G]@]#^v:$d}\\:xDL^@6Xis4mJiS@iI,[pd9Clg#e8m3jQ,IPJ^b" +
  "/IYMGAYJ$*]kj?+#)_:Y:?`i4^n-&>LTv'%<F+`6-{frk%NVQujjkMPkGs+:2y?5rk$\\S=XM3'exm_y0?Y)4?nB)HoHcE0,0`J+DwOJT2c+]" +
  "/'&+g'.,;{W5+R__V:N3&=6t?;%VW+VN&2WAK%iKH<?fb/Cl>YdCJkZ[&i(b1,us%5*UST1(:'0EN.lT42$[1]6dB8*,Po,0kL2Z^R:xB8*)" +
  ".Lhl[k)YlD%}05[G.{2[%/:4_/E;(QB%?c1*2Zvf'B$^5@+MB8%3Po,0h]*(YS:4_,4P05[G?3aM'C$^5>SsWm7M&?Qy=H9iGZuQuuE4>A*h" +
  "h+tZV8/,d-$Y-=oG:)*gy@]u/n+|Q:B*gtgx3crI?x;[LdjO:q,#+5,|bR:\\HDT/%i3z(hX_,i*mDlMmo#?I9y0uI0#3W7We'SF:)G5Y8u+Y" +
  "7O-#A`gLb<Ih1UB=wKUNi$n$M=AN|F**tA_n{se)U|v6*9)D|k+M6pz?Qzo@%;1aP4@V)z)+=saF;[sQ.L|(C+[W*(C&\\6[{Rbm&Hf)]=&Fj" +
  ".=RJB{[im5>)b}WYj1&5SWsYC'rS:hjK,l&2nhE6-)x<S/JJAURoLlR^1R'VQyHy4`p-#OQ[VImE9xLMWIo*)r%\\JCD>*9'ytqi&<Y1X[M($" +
  "axb'3C+/`<\\BmD5kv@nS=;@u`I3eSw:xV)kg\\Ek-(zk.aT#Nb`SZcogvlU)ctjC8(9)Sye9t1&W('Wf4%:QnST-t$Lcq]B\\1`X#dBFaiQmg4" +
  "/;\\a^qHHA1hTqd'@d0V*iG9bc<lf0'.P<?.bq}rz[%R|<dZ74[DIfbM=&B(k%rEA^bb..X(__S0H2O%]P:M:<a[C80*+fbM:I/(HACyIFuYD" +
  "MFPP9jA0&du[KP=E0hFd1XJT:na%E:b@+)9r:0ogiCTwo2'mA1PdMm:3hY)JG_=*.W6vGi6f&Cg`K'.A422WN;S#zKN:F'v&V`g?@bw\\^Wu_" +
  "_jSw3bs3YQE[c.H%LM+mg;p|o%?WQ`XTyA;i\\pV^-EP&;;19hJ^W`VWTi&Zd-[ik*@tz,5.l)sa&.+&0V(&+bho}X@C);|\\mMEy#$jnZ>e%o" +
  "H37rV.NK3wry$I)^%-YkV:4C]-t8>h+w{F=Xd`QIfN@2=4bQ+wFsU;nN.`*IhxSNYc6qW+4LhS\\iP4&a\\PCN9)ye*[yR<aomVV)M[ja+]e_y" +
  "F;&TTq{8UL:z&5'.)TIq)Rm&>@;t(>W)U5\\O$8=k9YlLvB$@0G.>B,LV.%W.7mR$NzP]oCTp674htE;B',4(@V9%m[gg_EQQ'>ClPE;{/O.b" +
  "oKk8J%L1Z><uTi#\\g))T@iWaVU.r]5[|W}[N#HU*\\m,DMESG>>hSUre?F]csQN&sLRt3b.&6PI6Y{<Oq;bC5<D(a72*L<T&Zo2.\\=;pV7k:m" +
  "=wUo2/[XxDJZbs.V8RaaFFS[8n[k";

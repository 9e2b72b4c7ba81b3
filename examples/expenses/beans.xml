<?xml version="1.0" encoding="UTF-8"?>
<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:context="http://www.springframework.org/schema/context">

  <context:property-placeholder location="app.properties"/>

  <bean id="ledger" class="./src/ledger.ts#CsvLedger" init-method="load">
    <constructor-arg value="${ledger.file}"/>
  </bean>

  <!-- Its Ledger and Printer are found by their interfaces. -->
  <bean id="report" class="./src/report.ts#Report" autowire="constructor" run-method="print">
    <property name="strict" value="${report.strict:false}"/>
    <property name="budgets">
      <map>
        <entry key="rent" value="950"/>
        <entry key="food" value="${budget.food}"/>
        <entry key="travel" value="150"/>
      </map>
    </property>
  </bean>

  <beans profile="!json">
    <bean id="table" class="cli-table3">
      <constructor-arg>
        <object>
          <property name="head" value="Category, Spent, Left"/>
          <property name="colAligns" value="left, right, right"/>
          <property name="style">
            <object>
              <property name="compact" value="true"/>
              <property name="head"><list/></property>
              <property name="border"><list/></property>
            </object>
          </property>
        </object>
      </constructor-arg>
    </bean>
    <bean id="printer" class="./src/printers.ts#TablePrinter">
      <constructor-arg ref="table"/>
      <property name="locale" value="${report.locale}"/>
      <property name="currency" value="${report.currency}"/>
    </bean>
  </beans>

  <beans profile="json">
    <bean id="printer" class="./src/printers.ts#JsonPrinter"/>
  </beans>
</beans>
